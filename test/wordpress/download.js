// Gets WordPress from any Debian suite, unpacked into a folder. Nothing is installed on the system.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from '../support/packed.js';

export const THEME = 'twentytwentythree';

/** Debian's WordPress links to Debian's own copies of some libraries, by relative paths. */
const LIBRARIES = /(?<=Depends: )(libjs-|libphp-|php-getid3)\S*/g;

/** The first mirror that this machine's apt is set up to use for Debian itself. */
async function mirror() {
  const sites = await run(
    `apt-get indextargets --no-release-info --format '$(REPO_URI)' 'Created-By: Packages'`,
  );
  const site = sites.split('\n').find((url) => url.endsWith('/debian/'));
  if (site) return site;
  throw new Error("The WordPress tests need Debian's packages. Run them on Debian.");
}

/** Returns the folder that holds `wp-load.php`. */
export async function downloadWordPress(suite, folder) {
  const apt = join(folder, 'apt');
  await mkdir(join(apt, 'lists/partial'), { recursive: true });
  const keyring = '/usr/share/keyrings/debian-archive-keyring.gpg';
  const source = `deb [signed-by=${keyring}] ${await mirror()} ${suite} main`;
  await writeFile(join(apt, 'sources.list'), source);
  await writeFile(join(apt, 'status'), '');
  const options = Object.entries({
    'Dir::Etc::SourceList': `${apt}/sources.list`,
    'Dir::Etc::SourceParts': '-',
    'Dir::State::Lists': `${apt}/lists`,
    'Dir::State::Status': `${apt}/status`,
    'Dir::Cache': apt,
    'Acquire::Retries': 3,
  }).map(([name, value]) => `-o "${name}=${value}"`);
  const ask = (program, command) => run(`${program} -qq ${options.join(' ')} ${command}`, apt);
  await ask('apt-get', 'update');
  const libraries = (await ask('LC_ALL=C apt-cache', 'depends wordpress')).match(LIBRARIES);
  await ask('apt-get', `download wordpress wordpress-theme-${THEME} ${libraries.join(' ')}`);
  await run('for package in *.deb; do dpkg-deb --extract "$package" .. || exit; done', apt);
  return join(folder, 'usr/share/wordpress');
}
