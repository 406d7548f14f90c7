/*! Includes Acorn (MIT), Copyright (C) its contributors */
import { parse, type Position, type Program } from 'acorn';

const PATIENCE = 5000;

/** A script that the browser has just fetched, from its cache where possible. */
export async function readText(
  url: string,
  withCredentials?: boolean,
): Promise<{ text: string; url: string } | undefined> {
  try {
    const response = await fetch(url, {
      cache: 'force-cache',
      credentials: withCredentials ? 'include' : undefined,
      signal: AbortSignal.timeout(PATIENCE),
    });
    if (!response.ok) return undefined;
    return { text: await response.text(), url: response.redirected ? response.url : url };
  } catch {
    return undefined;
  }
}

export function parseText(
  text: string,
  sourceType: 'script' | 'module',
): Program | (SyntaxError & { loc?: Position }) {
  try {
    return parse(text, { ecmaVersion: 'latest', sourceType });
  } catch (error) {
    return error as SyntaxError;
  }
}
