/** A handler for an outcome that changes nothing. */
export const ignore = (): void => {};
