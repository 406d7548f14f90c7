import { playwrightLauncher } from '@web/test-runner-playwright';
import { livePlugin } from './test/router/runner-plugin.js';
import { chromiumOptions } from './test/support/chromium.js';
import { devtoolsPlugin, fixturesPlugin } from './test/support/runner-plugins.js';

const launchers = {
  chromium: () => playwrightLauncher({ launchOptions: chromiumOptions() }),
  firefox: async () => (await import('./test/support/firefox.js')).firefoxLauncher(),
  webkit: async () => (await import('./test/support/webkit.js')).webkitLauncher(),
};

// One file on one engine: ENGINE=webkit npx wtr --files test/element/example.test.js
const engine = process.env.ENGINE || 'chromium';
if (!Object.hasOwn(launchers, engine))
  throw new Error(`ENGINE is "${engine}". Use one of: ${Object.keys(launchers).join(', ')}.`);

export default {
  files: ['test/*/*.test.js'],
  hostname: '127.0.0.1',
  nodeResolve: { exportConditions: ['production'] },
  // Real input needs the one page that has focus.
  concurrency: 1,
  browsers: [await launchers[engine]()],
  plugins: [devtoolsPlugin(), fixturesPlugin(), livePlugin()],
  testFramework: { config: { timeout: 20_000 } },
  browserStartTimeout: 120_000,
  testsStartTimeout: 60_000,
  testsFinishTimeout: 300_000,
};
