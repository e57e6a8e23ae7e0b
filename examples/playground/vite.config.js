import { defineConfig } from 'vite';

export default defineConfig({
  // Relative, so that the site works from any folder of any server.
  base: './',
  build: { outDir: '../../build/playground', emptyOutDir: true, chunkSizeWarningLimit: 2000 },
  worker: { format: 'es' },
  // Vite would otherwise go on serving its copy of an earlier build.
  optimizeDeps: { exclude: ['variates'] },
  cacheDir: '../../node_modules/.vite/playground',
});
