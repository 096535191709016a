/** The playground as one HTML text. The build puts it here, so the single file carries it too. */
declare const PLAYGROUND_PAGE: string;

export const PAGE: string = PLAYGROUND_PAGE;
