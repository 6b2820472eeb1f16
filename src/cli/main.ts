// The command's outline. It loads nothing else until a command runs, which keeps --help as quick as Node itself.
import { Command, CommanderError } from "commander";
import { version } from "../common/version.js";
import type { CommandName } from "./commands.js";
import { exitStatus } from "./exit-status.js";

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const examples = (...lines: string[]): string => `\nExamples:\n${lines.map((line) => `  bathtub ${line}`).join("\n")}`;

function action(name: CommandName): (...inputs: unknown[]) => Promise<void> {
  return async (...inputs) => {
    const { execute } = await import("./commands.js");
    process.exitCode = await execute(name, inputs);
  };
}

function withOutputOptions(command: Command): Command {
  return command
    .option("--json", "print the results as JSON, and nothing else")
    .option("--report <file>", "also write a report: .html, .xlsx, .md, or JUnit .xml (repeatable)", repeated);
}

const program = new Command("bathtub")
  .description("Reliability engineering from one plain-text study.")
  .version(version)
  .enablePositionalOptions()
  .showSuggestionAfterError()
  .exitOverride()
  .addHelpText("after", examples("open", "init", "run study.yaml --report report.html", "calc"))
  .addHelpText(
    "after",
    "\nExit status: 0 done, 1 a requirement is missed (with --strict, or in doubt), 2 bad input or a limit passed, 3 a fault of ours.",
  );

program
  .command("open")
  .description("open the workbench in a browser")
  .argument("[file]", "a study, which need not exist yet, another model, a table or a folder", ".")
  .option("--port <n>", "by default 8216 or the next that is free; 0 takes any")
  .option("--no-browser", "only print the address")
  .option("--db <file-or-address>", "the failure database; by default fracas.db beside the study")
  .addHelpText("after", examples("open", "open study.yaml", "open study.yaml --db fleet.db --no-browser"))
  .action(action("open"));

withOutputOptions(program.command("run"))
  .description("run a study, or a model in another format")
  .argument("<files...>", "a study (.yaml, .json), Open-PSA files (.xml), or GO files (GO1.in GO2.in [GO3.in])")
  .option("--only <names>", "run just these analyses and what they need: plant,spares", repeated)
  .option("--set <name=value>", "change a parameter, or a key such as pump.mttr (repeatable)", repeated)
  .option("--time <time>", "use this time in every analysis that takes times (repeatable)", repeated)
  .option("--compute <figures>", "work out just these figures: probability,cutSets", repeated)
  .option("--cross-check", "solve each system again with a second solver, and compare")
  .option("--threads <n>", "how many threads do long work; one for each core by default")
  .option("--queue <url>", "have the workers of this PostgreSQL database do it instead")
  .option("--uncertainty <samples>", "also sample the uncertainty of each fault tree's probability")
  .option("--cut-sets <file>", "also write every minimal cut set, within any cutOff, as CSV")
  .option("--details", "print the tables of every analysis, however many there are; a report has them whole")
  .option("--strict", "end with status 1 if a requirement is in doubt, too")
  .option("--watch", "run again whenever the study or a file that it reads changes")
  .addHelpText(
    "after",
    examples(
      "run study.yaml",
      'run study.yaml --set "callOut=8 h" --only station',
      'run study.yaml --time "5 y" --json',
      "run GO1.in GO2.in --report go.html",
    ),
  )
  .action(action("run"));

program
  .command("fit")
  .description("fit a life distribution to a table of failures and suspensions")
  .usage("<table> [flags...]")
  .argument("[words...]")
  .helpOption(false)
  .allowUnknownOption()
  .passThroughOptions()
  .action(action("fit"));

program
  .command("calc")
  .description("run one analysis from flags; with no type, list the types")
  .argument("[type]")
  .argument("[flags...]")
  .helpOption(false)
  .allowUnknownOption()
  .passThroughOptions()
  .action(action("calc"));

program
  .command("explain")
  .description("trace a figure back through its solver and assumptions to input lines and data files")
  .usage("[options] FILE PATH")
  .argument("<words...>", "a study or model, and then the path of a figure")
  .option("--json", "print the trace as JSON, and nothing else")
  .option("--set <name=value>", "change a parameter, or a key such as pump.mttr (repeatable)", repeated)
  .option("--threads <n>", "how many threads do long work; one for each core by default")
  .addHelpText("after", examples("explain study.yaml station.steadyState.availability"))
  .action(action("explain"));

program
  .command("diff")
  .description("show which figures moved between two versions of a study, and which changes moved them")
  .argument("<old>", "the earlier study")
  .argument("<new>", "the later one")
  .option("--json", "print the differences as JSON, and nothing else")
  .option("--only <names>", "compare just these analyses and what they need", repeated)
  .option("--details", "print every figure that moved")
  .option("--strict", "end with status 1 if a requirement is in doubt, too")
  .option("--threads <n>", "how many threads do long work; one for each core by default")
  .addHelpText("after", examples("diff old.yaml study.yaml"))
  .action(action("diff"));

program
  .command("fracas")
  .description("record failures, drive them to a proved fix, and compare the field with the prediction")
  .argument("[words...]")
  .helpOption(false)
  .allowUnknownOption()
  .passThroughOptions()
  .action(action("fracas"));

program
  .command("convert")
  .description("write a model as a study, or a study as an Open-PSA model")
  .usage("[options] IN... OUT")
  .argument("<files...>", "the files to read, and last the one to write: .yaml, .json or .xml")
  .option("--force", "replace a file that exists")
  .addHelpText("after", examples("convert trees.xml data.xml study.yaml", "convert study.yaml model.xml"))
  .action(action("convert"));

program
  .command("worker")
  .description("do long work for other machines' runs, until stopped")
  .requiredOption("--queue <url>", "the PostgreSQL database that holds the queue")
  .option("--threads <n>", "how many threads; one for each core by default")
  .addHelpText("after", examples("worker --queue postgres://user@server/bathtub"))
  .action(action("worker"));

program
  .command("init")
  .description("write a commented starter study")
  .argument("[template]", "block-diagram, fault-tree or network", "block-diagram")
  .option("--output <file>", "where to write it", "study.yaml")
  .addHelpText("after", examples("init", "init fault-tree --output cooling.yaml"))
  .action(action("init"));

// A reader that has seen enough, such as head, closes the pipe.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? process.exitCode : exitStatus.fault),
);

program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof CommanderError)) console.error(error);
  process.exitCode =
    error instanceof CommanderError ? (error.exitCode === 0 ? exitStatus.done : exitStatus.badInput) : exitStatus.fault;
});
