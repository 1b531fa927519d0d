export { readConfig } from './config.js';
export { planRoots } from './roots.js';
export { miniTextIndexerRoutes } from './routes.js';
