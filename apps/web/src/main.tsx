import '@fontsource-variable/inter/wght.css';
import './frame/base.css';
import { render } from 'preact';
import { App } from './app.js';

render(<App />, document.getElementById('app') as HTMLElement);
