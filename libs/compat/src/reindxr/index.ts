export { reindxrRoutes } from './routes.js';
