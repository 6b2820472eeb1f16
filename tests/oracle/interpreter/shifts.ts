// Shifts that each give their period as `every`.

export function crewsAt({ crews, shifts }, time) {
  if (!shifts) return crews;
  const isOn = ({ from, to, every }) =>
    from < to ? time % every >= from && time % every < to : time % every >= from || time % every < to;
  return Math.max(0, ...shifts.filter(isOn).map((shift) => shift.crews ?? crews));
}

/** They go by the clock, whatever becomes of the system. */
export const shiftChanges = (team) =>
  (team.shifts ?? []).flatMap(({ from, to, every }) =>
    [from, to].map((first) => ({
      first,
      every,
      act(run) {
        run.state.onShift[team.index] = crewsAt(team, first);
      },
    })),
  );
