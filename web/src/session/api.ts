// The server's routes. The key goes in a header, never in a URL.

import { pageFragment } from "../app/view-fragment";

export interface Links {
  edit_url: string;
  view_url: string;
}

async function request(method: string, path: string, key?: string, body?: string): Promise<Response> {
  const headers: Record<string, string> = key ? { Authorization: `Bearer ${key}` } : {};
  const response = await fetch(path, { method, headers, body }).catch(() => {
    throw new Error("The server cannot be reached.");
  });
  if (response.ok) return response;
  const refusal: { error?: string } = await response.json().catch(() => ({}));
  throw new Error(refusal.error ?? `The server answered ${response.status}.`);
}

export async function createSession(source: string): Promise<Links> {
  return (await request("POST", "api/sessions", undefined, source)).json();
}

/** The session's view link, once the server has confirmed that it works. */
export async function viewLink(canEdit: boolean): Promise<string> {
  if (!canEdit) {
    await sessionRequest("GET", "/bench");
    return location.href;
  }
  const links: Links = await (await sessionRequest("GET", "/links")).json();
  return links.view_url;
}

/** A request about the session in the page's address. */
export function sessionRequest(method: string, route: string): Promise<Response> {
  const id = new URLSearchParams(location.search).get("s") ?? "";
  const key = pageFragment().get("k") ?? "";
  return request(method, `api/sessions/${encodeURIComponent(id)}${route}`, key);
}
