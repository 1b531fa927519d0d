import { afterAll, describe } from 'vitest';
import { Cluster } from './testing/cluster.js';
import { liveFolderCases } from './testing/live-folder-cases.js';
import { Site } from './testing/site.js';
import { unreportedFolderCases } from './testing/unreported-folder-cases.js';

const site = new Site(new Cluster());
afterAll(() => site.remove());

describe('while the cluster runs', () => liveFolderCases(site));
describe('what events do not report', () => unreportedFolderCases(site));
