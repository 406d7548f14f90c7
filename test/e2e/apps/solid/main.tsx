import { render } from 'solid-js/web';
import './shared/checks';
import { Stripes } from './Stripes';

const unmount = render(Stripes, document.getElementById('app')!);
addEventListener('unmount', unmount);
