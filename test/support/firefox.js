import { chromeLauncher, puppeteerCore } from '@web/test-runner-chrome';
import { virtualDisplay } from './display.js';
import { createKeyboard } from './keyboard.js';
import { virtualSpeaker } from './speaker.js';
import { requireProgram } from './system.js';

export async function firefoxLauncher() {
  const executablePath =
    process.env.FIREFOX_PATH || requireProgram(['firefox-esr', 'firefox'], ['firefox-esr']);
  const display = process.platform === 'linux' && {
    headless: false,
    env: { ...(await virtualDisplay()), ...(await virtualSpeaker()) },
  };
  // Despite its name, this launcher drives whatever Puppeteer does, and downloads no browser.
  return chromeLauncher({
    puppeteer: puppeteerCore,
    async createPage({ browser }) {
      const page = await browser.newPage();
      const { keyboard } = page;
      const value = createKeyboard((direction, key) => keyboard[direction](key));
      return Object.defineProperty(page, 'keyboard', { value });
    },
    launchOptions: {
      browser: 'firefox',
      executablePath,
      ...display,
      extraPrefsFirefox: {
        // Firefox otherwise refuses a software renderer.
        'webgl.force-enabled': true,
        // Peers in the tests meet on loopback.
        'media.peerconnection.ice.loopback': true,
        'media.peerconnection.ice.obfuscate_host_addresses': false,
      },
    },
  });
}
