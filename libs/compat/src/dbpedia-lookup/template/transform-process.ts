import { serve } from '@skerry/extract/process';
import { confinedSaxon } from './saxon.js';

export interface TransformRequest {
  /** The compiled stylesheet, as JSON. A process only ever gets one. */
  readonly stylesheet: string;
  readonly xml: string;
}

export type TransformReply = { readonly body: string } | { readonly failure: string };

const saxon = confinedSaxon();
let stylesheetInternal: unknown;

serve(({ stylesheet, xml }: TransformRequest): TransformReply => {
  stylesheetInternal ??= JSON.parse(stylesheet);
  try {
    // The answer is sent as UTF-8, so its declaration must not say otherwise.
    const options = {
      stylesheetInternal,
      sourceText: xml,
      destination: 'serialized',
      outputProperties: { encoding: 'UTF-8' },
    };
    return { body: saxon.transform(options, 'sync').principalResult ?? '' };
  } catch (error) {
    return { failure: (error as Error).message };
  }
});
