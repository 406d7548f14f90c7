// A real WordPress, with a MariaDB of its own, on loopback.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cp, readdir, readFile, writeFile } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { emptyFolder, removeFolder, run } from '../support/packed.js';
import { projectRoot } from '../support/static-server.js';
import { findOnPath, installSystemPackages, succeeds } from '../support/system.js';
import { until } from '../support/waiting.js';
import { downloadWordPress, THEME } from './download.js';

export const PLUGIN_ZIP = join(projectRoot, 'dist/worker-canvas-wordpress.zip');
export const PASSWORD = crypto.randomUUID();

/** PHP's own default for a file, which the plugin's zip has to pass. */
const PHP_SETTINGS = ['upload_max_filesize=2M', 'post_max_size=3M', 'opcache.enable_cli=1'];

/** WordPress would make these at the first login, and two logins at once would race to. */
const SECRETS = ['AUTH', 'LOGGED_IN', 'NONCE'].flatMap((use) => [`${use}_KEY`, `${use}_SALT`]);

function requireServers() {
  const extensions = `exit((int) !(extension_loaded('mysqli') && extension_loaded('dom')));`;
  const isReady = () => findOnPath('mariadb-install-db') && succeeds('php', ['-r', extensions]);
  const packages = ['mariadb-server', 'php-cli', 'php-mysql', 'php-xml'];
  if (isReady() || (installSystemPackages(...packages) && isReady())) return;
  throw new Error(`The WordPress tests need these packages: ${packages.join(' ')}.`);
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

const isListening = (port) =>
  new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => socket.end(() => resolve(true)));
    socket.on('error', () => resolve(false));
  });

export class Site {
  origin;
  root;
  #folder;
  #servers = [];

  async start(suite) {
    requireServers();
    // The servers have process groups of their own, which an interrupt does not reach.
    for (const signal of ['SIGINT', 'SIGTERM'])
      process.once(signal, () => this.stop().then(() => process.exit(1)));
    this.#folder = await emptyFolder();
    const [root, databasePort] = await Promise.all([
      downloadWordPress(suite, this.#folder),
      this.#startDatabase(),
    ]);
    this.root = root;
    const port = await freePort();
    this.origin = `http://127.0.0.1:${port}`;
    await this.#configure(databasePort);
    await this.#install();
    const settings = PHP_SETTINGS.flatMap((setting) => ['-d', setting]);
    await this.#serve(port, 'php', [...settings, '-S', `127.0.0.1:${port}`, '-t', root]);
  }

  async stop() {
    for (const server of this.#servers.splice(0).filter(({ exitCode }) => exitCode === null)) {
      // PHP's server has workers, which are in its process group.
      process.kill(-server.pid, 'SIGKILL');
      await once(server, 'exit');
    }
    if (this.#folder) await removeFolder(this.#folder);
  }

  /** Runs PHP inside the site, and returns what it returns. */
  async php(code, before = '') {
    const script = `${before} require 'wp-load.php'; echo json_encode((function () { ${code} })());`;
    const { stdout } = await promisify(execFile)('php', ['-r', script], { cwd: this.root });
    return JSON.parse(stdout);
  }

  /** Serves the library and `files` as any site's static files are, and returns their folder's path. */
  async serveAssets(files) {
    const folder = join(this.root, 'wp-content/assets');
    await cp(join(projectRoot, 'dist/cdn'), join(folder, 'worker-canvas'), { recursive: true });
    for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
    return '/wp-content/assets/';
  }

  /** Every path in the scenes' folders. */
  async storedFiles() {
    const folder = join(this.root, 'wp-content/uploads/worker-canvas');
    return (await readdir(folder, { recursive: true }).catch(() => [])).sort();
  }

  /** PHP's errors and notices that come from the plugin, or from how it calls WordPress. */
  async pluginErrors() {
    const log = await readFile(join(this.root, 'wp-content/debug.log'), 'utf8').catch(() => '');
    return log.split('\n').filter((line) => /plugins\/worker-canvas|Fatal|incorrectly/.test(line));
  }

  async #serve(port, program, args) {
    const PATH = `${process.env.PATH}:/usr/sbin`;
    const env = { ...process.env, PATH, PHP_CLI_SERVER_WORKERS: '4' };
    this.#servers.push(spawn(program, args, { stdio: 'ignore', detached: true, env }));
    await until(() => isListening(port), 60_000);
  }

  async #startDatabase() {
    const options = [
      '--no-defaults',
      `--datadir=${this.#folder}/data`,
      `--user=${userInfo().username}`,
      '--innodb-log-file-size=8M',
      '--innodb-flush-log-at-trx-commit=0',
    ];
    await run(`mariadb-install-db ${options.join(' ')} --skip-test-db`);
    const setUp = join(this.#folder, 'set-up.sql');
    const grant = `GRANT ALL ON wordpress.* TO wordpress@'127.0.0.1' IDENTIFIED BY '${PASSWORD}';`;
    await writeFile(setUp, `CREATE DATABASE wordpress;\n${grant}\n`);
    const port = await freePort();
    await this.#serve(port, 'mariadbd', [
      ...options,
      `--init-file=${setUp}`,
      `--socket=${this.#folder}/socket`,
      '--bind-address=127.0.0.1',
      `--port=${port}`,
    ]);
    return port;
  }

  async #configure(databasePort) {
    const constants = Object.entries({
      DB_HOST: `127.0.0.1:${databasePort}`,
      DB_NAME: 'wordpress',
      DB_USER: 'wordpress',
      DB_PASSWORD: PASSWORD,
      DB_CHARSET: 'utf8mb4',
      DB_COLLATE: '',
      ...Object.fromEntries(SECRETS.map((name) => [name, crypto.randomUUID()])),
      WP_HOME: this.origin,
      WP_SITEURL: this.origin,
      WP_DEFAULT_THEME: THEME,
      WP_DEBUG: true,
      WP_DEBUG_LOG: true,
      WP_DEBUG_DISPLAY: false,
      FS_METHOD: 'direct',
      // The site never calls out, to itself or to anyone.
      WP_HTTP_BLOCK_EXTERNAL: true,
      DISABLE_WP_CRON: true,
      AUTOMATIC_UPDATER_DISABLED: true,
    }).map(([name, value]) => `define('${name}', ${JSON.stringify(value)});`);
    const start = `$table_prefix = 'wp_'; require_once ABSPATH . 'wp-settings.php';`;
    await writeFile(join(this.root, 'wp-config.php'), ['<?php', ...constants, start].join('\n'));
    await cp(new URL('mu-plugins', import.meta.url), join(this.root, 'wp-content/mu-plugins'), {
      recursive: true,
    });
  }

  /** Each user's name is their role. */
  #install() {
    return this.php(
      `require ABSPATH . 'wp-admin/includes/upgrade.php';
      wp_install('Test site', 'administrator', 'administrator@example.com', false, '', '${PASSWORD}');
      wp_insert_user(['user_login' => 'author', 'user_pass' => '${PASSWORD}', 'role' => 'author']);
      update_option('show_avatars', 0);`,
      `define('WP_INSTALLING', true); $_SERVER['HTTP_HOST'] = '127.0.0.1';`,
    );
  }
}
