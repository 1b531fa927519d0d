export { PageController as HomeController } from './page/page.controller.js';
