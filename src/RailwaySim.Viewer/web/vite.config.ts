import { defineConfig } from "vite";

// The server knows three files by name and serves no others, so everything goes into those.
export default defineConfig({
  base: "./",
  build: {
    outDir: "../../../artifacts/page",
    emptyOutDir: true,
    modulePreload: false,
    cssCodeSplit: false,
    chunkSizeWarningLimit: 1500,
    rolldownOptions: { output: { codeSplitting: false, entryFileNames: "page.js", assetFileNames: "page[extname]" } },
  },
});
