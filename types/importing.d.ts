// What the server tells the import dialog, and the choices that the dialog sends back.

type ImportChoice = { flag: string; key: string; options: [string, string][]; value: string; question: string; answers: string[] };
type ImportColumn = { name: string; heading: string; choices: ImportChoice[] };
type ImportCells = { lines?: string[]; columns?: ImportColumn[]; rows?: string[][]; headed?: boolean; moreRows: number; moreColumns?: number };
type ImportPart = { name: string; unused: boolean; remark: string; questions: string[]; choices: ImportChoice[]; cells: ImportCells | null; sheet: string; headings: string[] };
type ImportUnderstood = { sentence: string; bars: [string, number][]; caption: string };
type ImportPreview = { ready: boolean; notes: string[]; problems: string[]; parts: ImportPart[]; codes: ImportChoice[]; understood: ImportUnderstood | null };
type ImportChoices = Record<string, Record<string, string>>;
type ImportSheet = { name: string; columns: string[]; rows: string[][]; moreRows: number; moreColumns: number };
type ImportChosen = { files: File[]; unopened: string[]; name: string };
type ImportHandlers = { choose(choice: ImportChoice, value: string): void; pointAt(sheet: string): void; forget(): void };
