import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import '../components/styles/tokens.css';
import '../components/styles/base.css';
import '../components/styles/pictures.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './App';
import { startServiceWorker } from './offline/register';

// A step can start a thousand transitions. Nothing listens to them, but React would look at each of their events.
for (const type of [
  'transitionrun',
  'transitionstart',
  'transitionend',
  'transitioncancel',
  'animationstart',
  'animationend',
])
  window.addEventListener(type, (event) => event.stopPropagation(), { capture: true });

void startServiceWorker().then(() => {
  const host = document.getElementById('app');
  if (!host) return;
  createRoot(host).render(
    <StrictMode>
      <App />
    </StrictMode>,
  );
});
