export function isHtml(response: Response): boolean {
  return /^text\/html/i.test(response.headers.get('Content-Type') ?? '');
}

/** The copy also forgets any redirect that led to it: a browser refuses a redirected response as a page. */
export function withHeaders(response: Response, added: Readonly<Record<string, string>> = {}): Response {
  const headers = new Headers(response.headers);
  // These describe the transfer, and the body is already decoded.
  for (const name of ['Content-Encoding', 'Content-Length', 'Vary']) headers.delete(name);
  for (const [name, value] of Object.entries(added)) headers.set(name, value);
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}
