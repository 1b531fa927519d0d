import { serve } from '../process/serve.js';
import { detectLanguage } from './detect-language.js';

serve((samples: string[]) => {
  const lang = detectLanguage(samples);
  return lang ? { lang } : {};
});
