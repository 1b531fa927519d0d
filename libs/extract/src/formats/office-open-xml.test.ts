import { expect, test } from 'vitest';
import { compoundFileOf } from '../testing/compound-file.js';
import { docxOf, extracted, outcomeOf, textOf, wordParagraph, zipOf } from '../testing/extract.js';

const run = (text: string): string => `<w:r><w:t xml:space="preserve">${text}</w:t></w:r>`;

test('a docx gives its body, tables, notes, headers, footers and fields', async () => {
  const table = `<w:tbl><w:tr><w:tc>${wordParagraph('left')}</w:tc><w:tc>${wordParagraph('right')}</w:tc></w:tr></w:tbl>`;
  const docx = docxOf(`<w:p>${run('Spl')}${run('it ')}${run('word')}<w:r><w:tab/></w:r>${run('next')}</w:p>${table}`, {
    'word/header1.xml': wordParagraph('header'),
    'word/footer2.xml': wordParagraph('footer'),
    'word/footnotes.xml': wordParagraph('note'),
    'word/afchunk.htm': '<html><p>inserted',
    'docProps/core.xml': '<cp:core><dc:title>Plan</dc:title><dc:creator>Ada</dc:creator></cp:core>',
  });
  expect(await extracted(docx)).toMatchObject({
    text: 'Split word\tnext\nleft\nright\nfooter\nnote\nheader\ninserted',
    title: 'Plan',
    author: 'Ada',
  });
});

test('a text box is read once, and does not split the sentence that anchors it', async () => {
  const box = `<w:txbxContent>${wordParagraph('boxed')}</w:txbxContent>`;
  const both = `<mc:AlternateContent><mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></mc:AlternateContent>`;
  expect(await textOf(docxOf(`<w:p>${run('one ')}${both}${run('sentence')}</w:p>`))).toBe('one sentence\nboxed');
});

test('deleted text and field instructions are left out', async () => {
  const hidden = `<w:del><w:delText>old</w:delText></w:del><w:moveFrom>${run('moved')}</w:moveFrom><w:instrText>PAGE</w:instrText>`;
  expect(await textOf(docxOf(`<w:p>${hidden}<w:ins>${run('new')}</w:ins></w:p>`))).toBe('new');
});

test('a pptx gives its slides in order and its notes, but not the prompts of its layouts', async () => {
  const slide = (text: string): string => `<p:sld><a:p><a:r><a:t>${text}</a:t></a:r></a:p></p:sld>`;
  const pptx = zipOf({
    '[Content_Types].xml': '<Types/>',
    'ppt/slides/slide10.xml': slide('tenth'),
    'ppt/slides/slide2.xml': slide('second'),
    'ppt/notesSlides/notesSlide1.xml': slide('notes'),
    'ppt/slideLayouts/slideLayout1.xml': slide('Click to edit'),
  });
  expect(await textOf(pptx)).toBe('second\ntenth\nnotes');
});

test('a file with a password is encrypted', async () => {
  expect(await outcomeOf(compoundFileOf({ EncryptedPackage: Buffer.alloc(64) }))).toMatchObject({
    reason: 'encrypted',
  });
});
