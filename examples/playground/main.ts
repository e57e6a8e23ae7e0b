import { readAddress, writeAddress } from './ui/address.js';
import { element } from './ui/dom.js';
import { Page } from './ui/page.js';
import { centralLimit } from './views/central-limit.js';
import { distribution } from './views/distribution.js';
import { generators } from './views/generators.js';
import { integral } from './views/integral.js';
import { model } from './views/model.js';
import { paths } from './views/paths.js';
import { rejection } from './views/rejection.js';

const VIEWS = [model, distribution, rejection, integral, generators, paths, centralLimit];
const links = VIEWS.map(({ id, name }) => element('a', { href: `#${id}` }, name));
let page: Page | undefined;

function follow(): void {
  const { id, values } = readAddress();
  const view = VIEWS.find((candidate) => candidate.id === id) ?? VIEWS[0];
  if (page?.view !== view) {
    page?.close();
    page = new Page(view, (edited, replace) => writeAddress(view.id, edited, replace));
    document.querySelector('main')?.replaceChildren(page.root);
    document.title = `${view.name} · variates playground`;
    for (const [i, link] of links.entries()) link.ariaCurrent = VIEWS[i] === view ? 'page' : null;
    links[VIEWS.indexOf(view)].scrollIntoView({ block: 'nearest', inline: 'center' });
  }
  page.load(values);
}

document.querySelector('nav')?.append(...links);
addEventListener('hashchange', follow);
follow();
