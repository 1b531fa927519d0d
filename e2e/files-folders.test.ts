import { afterAll, describe } from 'vitest';
import { liveFolderCases } from './testing/live-folder-cases.js';
import { Site } from './testing/site.js';
import { unreportedFolderCases } from './testing/unreported-folder-cases.js';

const site = new Site();
afterAll(() => site.remove());

describe('while skerry runs', () => liveFolderCases(site));
describe('what events do not report', () => unreportedFolderCases(site));
