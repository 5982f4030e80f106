import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import '../components/styles/tokens.css';
import '../components/styles/base.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { adapterOf } from '../labs/registry';
import { App } from './App';
import { startServiceWorker } from './offline/register';
import { routeOf } from './routes';

/** The worker takes longer to start than the page to draw, so it goes first. A lab that cannot be loaded says so on its page. */
async function prepareLab(): Promise<void> {
  const route = routeOf(window.location.hash);
  if (route.kind === 'lab') (await adapterOf(route.lab).catch(() => null))?.prepare();
}

void startServiceWorker()
  .then(prepareLab)
  .then(() => {
    const host = document.getElementById('app');
    if (!host) return;
    createRoot(host).render(
      <StrictMode>
        <App />
      </StrictMode>,
    );
  });
