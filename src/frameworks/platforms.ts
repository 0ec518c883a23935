/** The suffix by which React Native and NativeScript pick one of `panel.ios.ts` and `panel.android.ts`. */
export const PLATFORM: RegExp = /\.(ios|android|native|web|macos|windows)(?=\.[jt]sx?$)/

/** `ios` for `panel.ios.ts`. */
export const platformOf = (path: string): string | undefined => PLATFORM.exec(path)?.[1]
