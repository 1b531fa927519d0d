import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { extracted, textOf } from '../testing/extract.js';

test.for([
  ['blocks part words', '<h1>a</h1>b<br>c<ul><li>d<li>e</ul>', 'a\nb\nc\nd\ne'],
  ['cells part words', '<table><tr><td>a<td>b<tr><td>c</table>', 'a\tb\nc'],
  ['inline elements do not', '<p>un<b>be</b><a href=x>liev</a>able <i>\n tale</i>', 'unbelievable tale'],
  ['code is left out', '<style>p{}</style>a<script>if(x<y)"</p>"</script><!-- c --><template><p>t</template>', 'a'],
  ['entities', 'caf&eacute;&nbsp;&amp; &#x65E5;&#147; hy&shy;phen', 'café & 日“ hyphen'],
  ['preformatted text keeps its lines', '<pre>a\n  <b>b</b></pre>', 'a\n  b'],
  ['readings and pictures follow', '<ruby>漢<rp>(</rp><rt>かん</rt></ruby>字<img alt="a cat">', '漢字\nかん\na cat'],
  ['the page for browsers without frames', '<noframes><p>a <b>b</b></p></noframes>', 'a b'],
])('%s', async ([, html, expected]) => {
  expect(await textOf(html, 'page.html')).toBe(expected);
});

test('gives the title and author', async () => {
  const page = '<html><title> Q &amp;\n A </title><meta name=Author content="Ada"><svg><title>icon</title></svg>text';
  expect(await extracted(page)).toMatchObject({ title: 'Q & A', author: 'Ada', mediaType: 'text/html' });
});

test.for([
  '<meta charset=koi8-r>',
  '<!-- <meta charset=big5> --><meta http-equiv="Content-Type" content="text/html; charset=KOI8-R">',
])('follows %s', async (meta) => {
  expect(await textOf(iconv.encode(`<html>${meta}<p>я`, 'koi8-r'))).toBe('я');
});

test('in XHTML a script may close itself', async () => {
  expect(await textOf('<?xml version="1.0"?><html><head><title/><script src="a"/></head><p>text</p></html>')).toBe(
    'text',
  );
});
