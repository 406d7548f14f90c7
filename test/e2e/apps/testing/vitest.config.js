import { playwright } from '@vitest/browser-playwright';

// The suite says which Chromium to start.
const launchOptions = JSON.parse(process.env.LAUNCH_OPTIONS);

const imitation = (environment) => ({
  test: { name: environment, environment, globals: true, include: ['inert.*', 'Stripes.test.*'] },
});

const browser = {
  enabled: true,
  headless: true,
  api: { host: '127.0.0.1' },
  provider: playwright({ launchOptions }),
  instances: [{ browser: 'chromium' }],
};

export default {
  test: {
    projects: [
      imitation('jsdom'),
      imitation('happy-dom'),
      { test: { name: 'browser', include: ['scene.test.*'], browser } },
    ],
  },
};
