// A rich-text editor treats an inline scene as prose. This finds the marks that it leaves.

/** No author writes these in a script, so they may be behind any failure, a shader's included. */
const SURE_MARK = /&#038;|&amp;&amp;|&#82(?:1[167]|2[01]);|<\/p>\r?\n<p>/;
/** These are at home in a string or a comment, so they count only when the code made no sense. */
const LIKELY_MARK = /&(?:amp|lt|gt|quot|nbsp|#\d+);|<\/?p>|<br ?\/?>|[“”„‘’]/;
/** `a &lt; b` and `a <p> b` are valid code, with unknown names in it. */
const NONSENSE = /SyntaxError|ReferenceError: (?:Can't find variable: )?(?:amp|lt|gt|p|br)\b/;

/** What to add to the `message` of a failure, if an editor seems to have changed `code`. */
export function editorHint(code: string, message: string): string | undefined {
  const mark = SURE_MARK.exec(code) ?? (NONSENSE.test(message) && LIKELY_MARK.exec(code));
  if (!mark) return;
  const line = code.slice(0, mark.index).split('\n').length;
  const text = mark[0].replace(/\r?\n/, '');
  const shown = /[“”„‘’]/.test(text) ? `a curly quote, ${text}` : text;
  return (
    `Line ${line} of the inline scene holds ${shown}, so it seems that an editor has changed it. ` +
    'Editors treat a script as prose: put the scene in a file, and name that in src.'
  );
}
