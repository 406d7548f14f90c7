export default {
  build: { rolldownOptions: { input: ['index.html', 'url.html', 'counter.html'] } },
};
