export type Edit = [start: number, end: number, text: string];

export const quote = JSON.stringify;

/** Applies edits that do not overlap. Every line keeps its number, so that stack traces stay true. */
export function edited(code: string, edits: Edit[]): string {
  let result = '';
  let at = 0;
  for (const [start, end, text] of [...edits].sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    result += code.slice(at, start) + text + code.slice(start, end).replace(/[^\n]+/g, '');
    at = end;
  }
  return result + code.slice(at);
}
