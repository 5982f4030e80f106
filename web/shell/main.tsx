import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import '../components/styles/tokens.css';
import '../components/styles/base.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './App';
import { startServiceWorker } from './offline/register';

void startServiceWorker().then(() => {
  const host = document.getElementById('app');
  if (!host) return;
  createRoot(host).render(
    <StrictMode>
      <App />
    </StrictMode>,
  );
});
