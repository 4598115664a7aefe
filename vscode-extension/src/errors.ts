export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A notification turns `[text](target)` into a link. A zero-width space keeps it text. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "]\u200b(");
}
