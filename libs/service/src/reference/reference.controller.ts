import { readFile } from 'node:fs/promises';
import { Controller, Get, Header } from '@nestjs/common';
import { Allow } from '../http/allow.js';
import { referencePage } from './reference-page.js';

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  ...['script', 'style', 'connect'].map((kind) => `${kind}-src 'self'`),
  'img-src data:',
  ...['base-uri', 'form-action', 'frame-ancestors'].map((directive) => `${directive} 'none'`),
].join('; ');

/** Made at the first request, since most processes never get one. */
async function describeApi(): Promise<{ json: string; page: string }> {
  const document = (await import('@skerry/api/openapi')).openApiDocument();
  return { json: JSON.stringify(document), page: referencePage(document) };
}

/** The reference of the REST API. It holds nothing of the server's own, so it needs no key. */
@Controller()
export class ReferenceController {
  private described?: ReturnType<typeof describeApi>;

  @Get('openapi.json')
  @Allow('public')
  @Header('content-type', 'application/json')
  async source(): Promise<string> {
    return (await (this.described ??= describeApi())).json;
  }

  @Get('docs')
  @Allow('public')
  @Header('content-type', 'text/html; charset=utf-8')
  @Header('content-security-policy', CONTENT_SECURITY_POLICY)
  async page(): Promise<string> {
    return (await (this.described ??= describeApi())).page;
  }

  @Get('docs/reference.css')
  @Allow('public')
  @Header('content-type', 'text/css; charset=utf-8')
  style(): Promise<string> {
    return readFile(new URL('../../static/reference.css', import.meta.url), 'utf8');
  }

  @Get('docs/try-it.js')
  @Allow('public')
  @Header('content-type', 'text/javascript; charset=utf-8')
  script(): Promise<string> {
    return readFile(new URL('../../static/try-it.js', import.meta.url), 'utf8');
  }
}
