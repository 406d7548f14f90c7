// What a media element on the page may be given to play.

/** How playlists and manifests begin. They would have the page fetch the files that they name. */
const PLAYLIST = /^\s*(#|<|\[)/;

export const admitTrusted = (candidate: string | Blob): string =>
  candidate instanceof Blob ? URL.createObjectURL(candidate) : `${candidate}`;

/** The page would fetch a URL as the user, and the scene could then read the file's sound or frames. */
export async function admitSandboxed(candidate: string | Blob): Promise<string> {
  if (!(candidate instanceof Blob)) return '';
  const start = await candidate
    .slice(0, 1024)
    .text()
    .catch(() => '');
  if (!start.trim() || PLAYLIST.test(start)) return '';
  const isMedia = /^(audio|video)\//.test(candidate.type) && !candidate.type.includes('mpegurl');
  return URL.createObjectURL(
    candidate.slice(0, candidate.size, isMedia ? candidate.type : 'video/mp4'),
  );
}
