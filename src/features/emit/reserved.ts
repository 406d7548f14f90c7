// One fixed list, so that a scene which runs in one browser and on one page runs in all.

/** What Chromium, Firefox or WebKit fires at an element, a document or a window, and `statechange`. */
const NAMES = new Set(
  `
  abort afterprint animationcancel animationend animationiteration animationstart appinstalled
  auxclick beforecopy beforecut beforeinput beforeinstallprompt beforeload beforematch beforepaste
  beforeprint beforetoggle beforeunload beforexrselect blur cancel canplay canplaythrough change
  click close command compositionend compositionstart compositionupdate
  contentvisibilityautostatechange contextlost contextmenu contextrestored copy cuechange cut
  dblclick devicemotion deviceorientation deviceorientationabsolute drag dragend dragenter dragexit
  dragleave dragover dragstart drop durationchange emptied ended error focus focusin focusout
  formdata freeze fullscreenchange fullscreenerror gamepadconnected gamepaddisconnected
  gesturechange gestureend gesturestart gotpointercapture hashchange input invalid keydown keypress
  keyup languagechange load loadeddata loadedmetadata loadstart lostpointercapture message
  messageerror mousedown mouseenter mouseleave mousemove mouseout mouseover mouseup mousewheel
  mozfullscreenchange mozfullscreenerror offline online orientationchange pagehide pagereveal
  pageshow pageswap paste pause play playing pointercancel pointerdown pointerenter pointerleave
  pointerlockchange pointerlockerror pointermove pointerout pointerover pointerrawupdate pointerup
  popstate prerenderingchange progress ratechange readystatechange rejectionhandled reset resize
  resume scroll scrollend scrollsnapchange scrollsnapchanging search securitypolicyviolation seeked
  seeking select selectionchange selectstart slotchange stalled statechange storage submit suspend
  textinput timeupdate toggle touchcancel touchend touchmove touchstart transitioncancel
  transitionend transitionrun transitionstart unhandledrejection unload visibilitychange
  volumechange waiting webkitanimationend webkitanimationiteration webkitanimationstart
  webkitfullscreenchange webkitfullscreenerror webkitmouseforcechanged webkitmouseforcedown
  webkitmouseforceup webkitmouseforcewillbegin webkittransitionend wheel
  `.match(/\w+/g),
);

const PREFIXES = ['domcontent', 'domfocus', 'domactivate', 'domnode', 'domsubtree', 'dommouse'];

/** Names that end in `-change` are for the keys of the state. */
export function isReserved(type: string): boolean {
  const name = type.toLowerCase();
  return (
    NAMES.has(name) || name.endsWith('-change') || PREFIXES.some((start) => name.startsWith(start))
  );
}
