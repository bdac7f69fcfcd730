const { existsSync } = require("fs");
const { delimiter, join } = require("path");
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

// The camc on PATH comes first, so that the editor agrees with the terminal. The .vsix holds one of its own.
function findCamc() {
  const folders = [...(process.env.PATH ?? "").split(delimiter).filter(Boolean), __dirname];
  return folders.map((folder) => join(folder, "camc")).find(existsSync) ?? "camc";
}

exports.activate = () => {
  client = new LanguageClient("camc", { command: findCamc(), args: ["lsp"] }, {
    // Not the `git:` documents of a diff view: the files that they use cannot be found from their addresses.
    documentSelector: ["file", "untitled"].map((scheme) => ({ language: "cam", scheme })),
    synchronize: { fileEvents: workspace.createFileSystemWatcher("**/*.{cam,csv,tsv,txt,dat,xlsx}") },
  });
  return client.start();
};

exports.deactivate = () => client?.stop();
