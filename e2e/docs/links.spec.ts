import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { folderWith } from '../support/platform.js';

const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
const NOT_SOURCE = /^(\.|node_modules$|dist$)/;

function pagesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return NOT_SOURCE.test(entry.name) ? [] : pagesIn(path);
    return path.endsWith('.md') ? [path] : [];
  });
}

const proseOf = (page) => readFileSync(page, 'utf8').replace(/^ *```[^]*?^ *```/gm, '');

/** As GitHub makes them: in lower case, without punctuation, and numbered where a heading repeats. */
function anchorsOf(page) {
  const slugs = [...proseOf(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .replace(/\]\(.*?\)/g, '')
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, at) => {
    const earlier = slugs.slice(0, at).filter((other) => other === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}

function relativeLinksOf(page) {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/\]\(([^)\s]+)|^\[[^\]]+\]: (\S+)/gm)]
    .map(([, inline, defined]) => inline ?? defined)
    .filter((link) => !URL.canParse(link));
}

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split('#').map(decodeURIComponent);
  const target = path ? resolve(dirname(page), path) : page;
  return existsSync(target) && (!anchor || !target.endsWith('.md') || anchorsOf(target).includes(anchor));
}

function brokenLinksIn(folder) {
  return pagesIn(folder).flatMap((page) =>
    relativeLinksOf(page)
      .filter((link) => !leadsSomewhere(page, link))
      .map((link) => `${relative(folder, page)}: ${link}`),
  );
}

it('finds the file and the heading of every relative link in the Markdown files', () => {
  expect(pagesIn(CHECKOUT)).toContain(join(CHECKOUT, 'docs', 'guides', 'choosing-a-split.md'));
  expect(brokenLinksIn(CHECKOUT)).toEqual([]);
});

it('reports a missing file, picture or heading, and takes no code for a link or a heading', () => {
  const folder = folderWith({
    'a.md': [
      '[good](docs/b.md#1-the-datasetyaml) [good](docs/b.md#twice-1) [outside](https://example.org/x) `[code](no.md)`',
      '[bad](c.md) ![bad](c.png) [bad](#twice) [bad](docs/b.md#comment)',
    ].join('\n'),
    'docs/b.md': '# 1. The `dataset.yaml`\n## Twice\n## Twice\n```sh\n# comment\n```\n[good](../a.md)',
  });
  expect(brokenLinksIn(folder)).toEqual(['a.md: c.md', 'a.md: c.png', 'a.md: #twice', 'a.md: docs/b.md#comment']);
});
