// This build of the lexer is plain JavaScript, so it needs no `wasm-unsafe-eval` in the page's policy.
/*! Includes es-module-lexer (MIT), Copyright (C) Guy Bedford */
import { parse } from 'es-module-lexer/minimal/js';

export interface StaticImport {
  specifier: string;
  /** Where the specifier stands, with its quotes. */
  start: number;
  end: number;
  /** False for JSON, WebAssembly and the like, which are the browser's to load. */
  isScript: boolean;
}

/** A module's text and what it imports. */
export interface Source {
  /** Its URL after redirects. */
  base: string;
  code: string;
  imports: StaticImport[];
  /** Each `import()`, with its specifier if that is a literal. */
  calls: [start: number, specifier?: string][];
  /** Whether it may resolve specifiers as it runs. */
  resolvesLater: boolean;
}

const [STATIC, DYNAMIC, META, SOURCE_PHASE] = [-1, 2, 3, 4];

export function scan(text: string, base: string): Source {
  // A hashbang must come first, and a rewritten module begins with a prelude.
  const code = text.replace(/^#!/, '//');
  const source: Source = { base, code, imports: [], calls: [], resolvesLater: false };
  for (const { n: specifier, s, e, ss, se, a, d, t } of parse(code)[0]) {
    if (d === STATIC) {
      const isScript = t !== SOURCE_PHASE && !(a >= 0 && code.slice(a, se).includes('type'));
      source.imports.push({ specifier: specifier!, start: s - 1, end: e + 1, isScript });
    } else if (t === DYNAMIC) {
      source.calls.push([ss, specifier]);
      source.resolvesLater = true;
    } else if (t === META) {
      // Any use but a plain property may reach `resolve`.
      source.resolvesLater ||= !/^\.(?!resolve\b)\w/.test(code.slice(e, e + 10));
    }
  }
  return source;
}

/** Throws an error whose message says what is wrong with the module, for use after its URL. */
export async function read(url: string, integrity?: string): Promise<Source> {
  const response = await fetch(url, { integrity }).catch(() => {
    throw new Error(
      `could not be fetched. Check its URL${integrity ? ', its integrity hash' : ''} and CORS.`,
    );
  });
  const type = response.headers.get('content-type') ?? 'none';
  if (!response.ok) throw new Error(`was answered with ${response.status}. Check its URL.`);
  if (!/(java|ecma)script/i.test(type))
    throw new Error(`has the MIME type ${type}, not JavaScript.`);
  const code = await response.text();
  try {
    return scan(code, response.redirected ? response.url : url);
  } catch (error) {
    const line = code.slice(0, (error as { idx?: number }).idx).split('\n').length;
    throw new Error(`has a SyntaxError near line ${line}.`, { cause: error });
  }
}
