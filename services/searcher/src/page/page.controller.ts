import { Controller, Get, Headers, Param, Res } from '@nestjs/common';
import { Allow } from '@skerry/service';
import type { FastifyReply } from 'fastify';
import { type PageFile, type PageFiles, readPageFiles } from './page-files.js';

/** The page shows other people's text. Were any of it ever taken for markup, it could still run nothing and send nothing. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  ...['script', 'style', 'font', 'img', 'connect'].map((kind) => `${kind}-src 'self'`),
  ...['base-uri', 'form-action', 'frame-ancestors', 'trusted-types'].map((directive) => `${directive} 'none'`),
  "require-trusted-types-for 'script'",
].join('; ');

const HEADERS = {
  'content-security-policy': CONTENT_SECURITY_POLICY,
  'x-content-type-options': 'nosniff',
  // The address holds what was searched for.
  'referrer-policy': 'same-origin',
  vary: 'accept-encoding',
};

/** An asset's name holds a hash of its contents. */
const FOR_EVER = 'public, max-age=31536000, immutable';

function send(reply: FastifyReply, { type, bytes, gzipped }: PageFile, caching: string, encodings = ''): void {
  const compresses = gzipped !== undefined && /\bgzip\b(?!\s*;\s*q=0(?![.\d]*[1-9]))/i.test(encodings);
  const headers = { ...HEADERS, 'cache-control': caching, ...(compresses && { 'content-encoding': 'gzip' }) };
  void reply
    .headers(headers)
    .type(type)
    .send(compresses ? gzipped : bytes);
}

/** Serves the search page. It is public, since it holds no data and is what asks for the key. */
@Controller()
export class PageController {
  private files?: PageFiles;

  @Get()
  @Allow('public')
  async page(@Res() reply: FastifyReply, @Headers('accept-encoding') encodings?: string): Promise<void> {
    send(reply, (await this.read()).html, 'no-cache', encodings);
  }

  @Get('assets/:name')
  @Allow('public')
  async asset(
    @Param('name') name: string,
    @Res() reply: FastifyReply,
    @Headers('accept-encoding') encodings?: string,
  ): Promise<void> {
    const file = (await this.read()).assets.get(name);
    if (file) send(reply, file, FOR_EVER, encodings);
    // While replicas are being upgraded, the next one may have it.
    else void reply.status(404).header('cache-control', 'no-store').send('This version of the page has no such file.');
  }

  /** Not before the first visit, which most searchers never get. */
  private async read(): Promise<PageFiles> {
    return (this.files ??= await readPageFiles());
  }
}
