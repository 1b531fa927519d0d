import { Controller, Get, Header } from '@nestjs/common';
import { Allow } from '@skerry/service';

const HOME = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>skerry</title>
<body style="font-family: system-ui, sans-serif; max-width: 40rem; margin: 3rem auto; padding: 0 1rem">
<h1>skerry is running</h1>
<p>Search your files from a terminal:</p>
<pre>skerry search "some words"</pre>
<p>Or get the results as JSON, from <code>/v1/indexes/files/search?q=some+words</code>:</p>
<form action="v1/indexes/files/search">
<input name="q" type="search" aria-label="Query" autofocus>
<input name="highlight" type="hidden" value="true">
<button>Search</button>
</form>
<p><a href="v1/indexes">Indexes</a> · <a href="v1/indexes/files/failures">Files that could not be read</a></p>
</body>
</html>
`;

/** Tells someone who opens the server's address how to search. */
@Controller()
export class HomeController {
  @Get()
  @Allow('public')
  @Header('content-type', 'text/html; charset=utf-8')
  home(): string {
    return HOME;
  }
}
