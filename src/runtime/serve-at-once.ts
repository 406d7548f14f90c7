import { serveScenes } from './serve.js';

serveScenes();
