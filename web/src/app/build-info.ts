// What the build, or an export, has written into the page's meta elements.

function meta(name: string): string | undefined {
  return document.querySelector<HTMLMetaElement>(`meta[name=strobe-${name}]`)?.content;
}

export const buildID = meta("build") ?? "";

/** Whether the page is in an exported folder, with no Strobe server behind it. */
export const isStaticExport = meta("static") !== undefined;
