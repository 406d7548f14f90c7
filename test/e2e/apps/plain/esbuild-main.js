import './main.js';
import { checks } from './shared/checks';

// esbuild leaves the URL as it is written, so it must name the built file.
checks.createWorker = () => new Worker('/probe.js', { type: 'module' });
