/** Filled in by vite.service-worker.config.ts. Paths are relative to the app's folder. */
declare const BUILD: {
  /** Changes with any byte of any file. */
  readonly id: string;
  /** The folder of the files that are named after their content. */
  readonly assetsFolder: string;
  /** Every file but the page and this worker. */
  readonly files: readonly string[];
  /** The files that the page names, which tell it from another build's. */
  readonly pageAssets: readonly string[];
  readonly pageHeaders: Readonly<Record<string, string>>;
  readonly workerHeaders: Readonly<Record<string, string>>;
};
