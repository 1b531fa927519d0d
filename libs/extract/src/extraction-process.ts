import { extractFile } from './extract-file.js';
import type { SourceFile } from './extraction.js';
import type { SizeLimits } from './options.js';
import { serve } from './process/serve.js';

export interface ExtractionRequest {
  file: SourceFile;
  limits: SizeLimits;
}

serve(({ file, limits }: ExtractionRequest) => extractFile(file, limits));
