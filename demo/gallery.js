// Shows one example at a time, in a frame, beside the very files that it runs.
const links = [...document.querySelectorAll('nav a')];
const stage = document.querySelector('#stage');
const fileButtons = document.querySelector('#files');
const code = document.querySelector('code');

/** A quoted name of a file in the same folder, as in `src="scene.js"` or `from './draw.js'`. */
const SIBLING = /(?:src="|href="|URL\('|["']\.\/)([\w-]+\.(?:js|css))["']/g;

/** An example's page, and each file that it leads to. */
async function readFiles(folder, signal) {
  const files = new Map([['index.html', '']]);
  for (const name of files.keys()) {
    const response = await fetch(folder + name, { signal });
    if (!response.ok) throw new Error(`${folder}${name} answered with ${response.status}.`);
    const text = await response.text();
    files.set(name, text);
    for (const [, sibling] of text.matchAll(SIBLING))
      if (!files.has(sibling)) files.set(sibling, '');
  }
  return [...files].sort(([a], [b]) => a.endsWith('.css') - b.endsWith('.css'));
}

function fileButton([name, text]) {
  const button = Object.assign(document.createElement('button'), { textContent: name });
  button.onclick = () => {
    for (const other of fileButtons.children) other.setAttribute('aria-pressed', other === button);
    code.className = `language-${name.split('.').pop()}`;
    code.textContent = text;
    window.Prism.highlightElement(code);
    // The head of a page is much the same in every example.
    const body = [...code.querySelectorAll('.tag')].find((tag) => tag.textContent === '<body>');
    code.parentElement.scrollTo(0, body?.offsetTop ?? 0);
  };
  return button;
}

/** A game gets the keys at once. A scene that listens for none cannot take the focus. */
function offerKeys(element) {
  element.addEventListener('load', focus, { once: true });
  if (element.readyState === 'running') focus();

  function focus() {
    if (!document.activeElement.matches('body, [aria-current]')) return;
    element.focus({ preventScroll: true, focusVisible: false });
  }
}

/** A new frame each time, as navigating an old one would add steps to the Back button. */
function run(folder, title, signal) {
  const frame = Object.assign(document.createElement('iframe'), { src: folder, title });
  const fit = new ResizeObserver(([{ target }]) => {
    requestAnimationFrame(() => (frame.style.height = `${target.offsetHeight + 1}px`));
  });
  frame.onload = () => {
    fit.observe(frame.contentDocument.body);
    offerKeys(frame.contentDocument.querySelector('worker-canvas'));
  };
  signal.addEventListener('abort', () => fit.disconnect());
  stage.replaceChildren(frame);
}

let showing;

async function show() {
  showing?.abort();
  const { signal } = (showing = new AbortController());
  const link = links.find(({ hash }) => hash === location.hash) ?? links[0];
  const folder = `${link.hash.slice(1)}/`;
  const title = link.querySelector('b').textContent;

  for (const other of links) other.removeAttribute('aria-current');
  link.setAttribute('aria-current', 'page');
  link.scrollIntoView({ block: 'nearest', inline: 'center' });
  document.title = `${title} · worker-canvas examples`;
  document.querySelector('#alone').href = folder;
  run(folder, title, signal);

  try {
    fileButtons.replaceChildren(...(await readFiles(folder, signal)).map(fileButton));
    fileButtons.firstChild.click();
  } catch (error) {
    if (signal.aborted) return;
    fileButtons.replaceChildren();
    code.textContent = `The source did not load. ${error.message}`;
  }
}

addEventListener('hashchange', show);
show();
