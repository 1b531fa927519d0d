import { afterAll } from 'vitest';
import { Site } from '../testing/site.js';
import { switchedOnCases } from '../testing/switched-on-cases.js';

const site = new Site();
afterAll(() => site.remove());

switchedOnCases(site);
