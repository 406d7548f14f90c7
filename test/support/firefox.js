import { chromeLauncher, puppeteerCore } from '@web/test-runner-chrome';
import { virtualDisplay } from './display.js';
import { createKeyboard } from './keyboard.js';
import { requireProgram } from './system.js';

const WORKER_WATCHER =
  'chrome://remote/content/shared/js-process-actors/WebDriverWorkerListenerActor.sys.mjs';

/**
 * While Firefox's driver watches for workers, `new Worker()` inside a worker at times never returns.
 * No test needs it to, and no preference turns it off. Versions that lack the watcher throw here,
 * which comes back as a result.
 */
async function stopWatchingWorkers({ connection }) {
  const { result } = await connection.send('browsingContext.getTree', { 'moz:scope': 'chrome' });
  await connection.send('script.evaluate', {
    expression: `ChromeUtils.importESModule('${WORKER_WATCHER}').unregisterWebDriverWorkerListenerActor()`,
    target: { context: result.contexts[0].context },
    awaitPromise: false,
  });
}

/** A tab that has just left a page with WebGL at times never opens the next, so none is used again. */
function withTabPerFile(launcher) {
  const stopSession = launcher.stopSession.bind(launcher);
  launcher.stopSession = async (id) => {
    const result = await stopSession(id);
    await launcher.inactivePages.pop().puppeteerPage.close();
    return result;
  };
  return launcher;
}

export async function firefoxLauncher() {
  const executablePath =
    process.env.FIREFOX_PATH || requireProgram(['firefox-esr', 'firefox'], ['firefox-esr']);
  const display = process.platform === 'linux' && {
    headless: false,
    env: await virtualDisplay(),
  };
  // Despite its name, this launcher drives whatever Puppeteer does, and downloads no browser.
  const launcher = chromeLauncher({
    puppeteer: puppeteerCore,
    async createPage({ browser }) {
      await stopWatchingWorkers(browser);
      const page = await browser.newPage();
      const { keyboard } = page;
      const value = createKeyboard((direction, key) => keyboard[direction](key));
      return Object.defineProperty(page, 'keyboard', { value });
    },
    launchOptions: {
      browser: 'firefox',
      executablePath,
      ...display,
      args: ['--remote-allow-system-access'],
      extraPrefsFirefox: {
        // Firefox otherwise refuses a software renderer.
        'webgl.force-enabled': true,
        // Firefox's own silent device. If its audio server sticks, each page that plays sound freezes.
        'media.cubeb.force_mock_context': true,
        // Peers in the tests meet on loopback.
        'media.peerconnection.ice.loopback': true,
        'media.peerconnection.ice.obfuscate_host_addresses': false,
      },
    },
  });
  return withTabPerFile(launcher);
}
