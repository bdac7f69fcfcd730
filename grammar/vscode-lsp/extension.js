const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  client = new LanguageClient("camc", { command: "camc", args: ["lsp"] }, {
    // Not the `git:` documents of a diff view: the files that they use cannot be found from their addresses.
    documentSelector: ["file", "untitled"].map((scheme) => ({ language: "cam", scheme })),
    synchronize: { fileEvents: workspace.createFileSystemWatcher("**/*.{cam,csv,tsv,txt,dat}") },
  });
  return client.start();
};

exports.deactivate = () => client?.stop();
