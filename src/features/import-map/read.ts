// This build of the lexer is plain JavaScript, so it needs no `wasm-unsafe-eval` in the page's policy.
/*! Includes es-module-lexer (MIT), Copyright (C) Guy Bedford */
import { parse } from 'es-module-lexer/minimal/js';

export interface StaticImport {
  specifier: string;
  /** Where the specifier stands, with its quotes. */
  start: number;
  end: number;
  /** `json`, for one. Absent for JavaScript. */
  type?: string;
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
const TYPE_ATTRIBUTE = /\btype['"]?\s*:\s*['"]([^'"]+)/;

export function scan(text: string, base: string): Source {
  // A hashbang must come first, and a rewritten module begins with a prelude.
  const code = text.replace(/^#!/, '//');
  const source: Source = { base, code, imports: [], calls: [], resolvesLater: false };
  for (const { n: specifier, s, e, ss, se, a, d, t } of parse(code)[0]) {
    if (d === STATIC) {
      const attributes = a < 0 ? '' : code.slice(a, se);
      const type = t === SOURCE_PHASE ? 'source' : TYPE_ATTRIBUTE.exec(attributes)?.[1];
      source.imports.push({ specifier: specifier!, start: s - 1, end: e + 1, type });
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
export async function request(url: string, init: RequestInit): Promise<Response> {
  const response = await fetch(url, init).catch(() => {
    const hash = init.integrity ? ', its integrity hash' : '';
    throw new Error(`could not be fetched. Check its URL${hash} and CORS.`);
  });
  if (!response.ok) throw new Error(`was answered with ${response.status}. Check its URL.`);
  return response;
}

/** Throws as `request` does. */
export async function read(url: string, init: RequestInit): Promise<Source> {
  const response = await request(url, init);
  const type = response.headers.get('content-type') ?? 'none';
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
