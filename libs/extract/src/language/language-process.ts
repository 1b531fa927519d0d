import { serve } from '../process/serve.js';
import { detectLanguage } from './detect-language.js';

serve((texts: string[][]) => texts.map(detectLanguage));
