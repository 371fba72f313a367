const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const command = workspace.getConfiguration("brick").get("command");
  client = new LanguageClient("brick", { command, args: ["lsp"] }, { documentSelector: [{ language: "brick" }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
