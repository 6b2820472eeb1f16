import type { ReactNode } from "react";
import { Button } from "../ui/controls.js";
import { Icon } from "../ui/icon.js";

interface Props {
  readonly failed: readonly string[];
  readonly onChange: (failed: readonly string[]) => void;
}

/** What the user has failed, to be mended one by one or all at once. */
export function FailedChips({ failed, onChange }: Props): ReactNode {
  return (
    <div className="inspector-chips">
      {failed.map((own) => (
        <Button key={own} aria-label={`Mend ${own}`} onClick={() => onChange(failed.filter((other) => other !== own))}>
          <span className="clipped">{own}</span>
          <Icon name="close" />
        </Button>
      ))}
      <Button variant="quiet" onClick={() => onChange([])}>
        Mend all
      </Button>
    </div>
  );
}
