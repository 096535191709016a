/** The page of `--html`, without its data. The build puts it here, in a file that only it reads. */
declare const REPORT_PAGE: string;

export const TEMPLATE = REPORT_PAGE;
