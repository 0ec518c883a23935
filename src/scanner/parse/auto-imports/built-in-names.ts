// Names that need neither an import nor an auto-import. They are written out here, and not taken from `globalThis`, so
// that no result depends on Node's version.

const words = (text: string): Set<string> => new Set(text.trim().split(/\s+/))

/** Vue treats these tags as elements, even if a component has the same name. */
export const NATIVE_TAGS: ReadonlySet<string> = words(`
  a abbr address area article aside audio b base bdi bdo blockquote body br button canvas caption cite code col colgroup
  data datalist dd del details dfn dialog div dl dt em embed fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head
  header hgroup hr html i iframe img input ins kbd label legend li link main map mark menu meta meter nav noscript object
  ol optgroup option output p param picture pre progress q rp rt ruby s samp script search section select slot small source
  span strong style sub summary sup table tbody td template textarea tfoot th thead time title tr track u ul var video wbr
  svg animate animateMotion animateTransform circle clipPath defs desc ellipse filter foreignObject g image line
  linearGradient marker mask metadata mpath path pattern polygon polyline radialGradient rect set stop switch symbol text
  textPath tspan use view math component`)

/** Vue's own components. */
export const VUE_TAGS: RegExp = /^(?:Transition(?:Group)?|KeepAlive|Teleport|Suspense|Component|Fe[A-Z]\w+)$/

const GLOBALS = words(`
  undefined arguments globalThis window self document navigator location history console process global Buffer require module
  exports __dirname __filename fetch crypto performance localStorage sessionStorage indexedDB caches alert confirm prompt atob btoa
  structuredClone queueMicrotask setTimeout clearTimeout setInterval clearInterval setImmediate requestAnimationFrame
  cancelAnimationFrame getComputedStyle matchMedia addEventListener removeEventListener parseInt parseFloat isNaN isFinite eval
  encodeURI encodeURIComponent decodeURI decodeURIComponent NaN Infinity Object Function Array String Number Boolean Symbol BigInt
  Math JSON Date RegExp Map Set WeakMap WeakSet WeakRef Promise Proxy Reflect Intl ArrayBuffer DataView URL URLSearchParams Headers
  Request Response FormData Blob File FileReader Image Audio Node Element Worker WebSocket AbortController AbortSignal TextEncoder
  TextDecoder describe it test expect beforeAll beforeEach afterAll afterEach vi jest defineProps defineEmits defineExpose
  defineOptions defineSlots defineModel withDefaults defineNuxtConfig`)
const GLOBAL_PATTERNS = /^(?:HTML|SVG|DOM)|(?:Error|Event|Observer|Stream|\dArray)$/

/** Whether it is a common global of JavaScript, of a browser, of Node or of a test runner. */
export const isCommonGlobal = (name: string): boolean => GLOBALS.has(name) || GLOBAL_PATTERNS.test(name)
