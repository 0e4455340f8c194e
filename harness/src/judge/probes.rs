//! The verdict on tied seeds and on ignored input. These findings name a flaw, so they come before the
//! loads that it spoils.

use std::cmp::Reverse;

use prngbench_suites::ignored::Ignored;
use prngbench_suites::seeds::{Cure, Hashing, Pattern, SeedEvidence, Tie};

use super::{Fault, Finding, Judgement, Remark};
use crate::Error;
use crate::describe::{Command, KeyChoice, Subject};
use crate::evaluate::probes::Probed;
use crate::results::{Part, Verdict};

/// A command shows this many outputs from where a tie starts.
pub(super) const SHOWN_OUTPUTS: usize = 4;

impl Judgement<'_> {
    /// The findings of the cells, together with those of the probes and of every modulus, worst first.
    /// With them come the things found that have no part in the verdict.
    pub fn with_probes(
        &self,
        subject: &Subject,
        probed: &Probed,
        mut symptoms: Vec<Finding>,
    ) -> Result<(Vec<Finding>, Vec<Remark>), Error> {
        symptoms.extend(self.modulus_finding(subject)?);
        let does_harm = symptoms.iter().any(|found| found.verdict == Verdict::Fail);
        let (mut findings, remarks) = self.probe_findings(subject, probed, does_harm);
        // Keys that collide as two seeds that were already named add nothing.
        symptoms.retain(|new| {
            !findings.iter().any(|old| old.command == new.command && old.verdict >= new.verdict)
        });
        findings.extend(symptoms);
        findings.sort_by_key(|found| Reverse((found.verdict, found.fault.is_root())));
        Ok((findings, remarks))
    }

    /// Whether these cells and the probes are enough to fail the generator, far beyond doubt.
    pub fn plainly_fails(&self, subject: &Subject, probed: &Probed) -> bool {
        let strict = Judgement::under(
            self.thresholds.for_screening(),
            self.evaluation,
            self.plan().indices(),
        );
        let (of_probes, _) = self.probe_findings(subject, probed, false);
        strict.verdict() == Verdict::Fail
            || of_probes.iter().any(|found| found.verdict == Verdict::Fail)
    }

    fn probe_findings(
        &self,
        subject: &Subject,
        probed: &Probed,
        does_harm: bool,
    ) -> (Vec<Finding>, Vec<Remark>) {
        let (mut findings, mut remarks) = (Vec::new(), Vec::new());
        let chosen = probed.chosen_seeds.as_ref();
        if let Some(evidence) = chosen.map(|(own, _)| own).or(probed.usual_seeds.as_ref()) {
            for (tie, cure) in &evidence.ties {
                let fault = Fault::TiedSeeds(tie.clone(), *cure);
                match self.on_tie(tie, cure, does_harm) {
                    Verdict::Pass => remarks.push(Remark::Rare(fault)),
                    verdict => findings.push(Finding {
                        verdict,
                        fault,
                        cell: None,
                        command: showing(subject, tie),
                    }),
                }
            }
            findings.extend(evidence.uneven_output.map(|position| Finding {
                verdict: Verdict::Suspect,
                fault: Fault::UnevenOutput(position),
                cell: None,
                command: Command::outputs(subject, &Vec::from_iter(1..=8), position + 1),
            }));
        }
        if let (Some(usual), Some((own, tried))) = (&probed.usual_seeds, chosen) {
            remarks.extend(
                self.untouched(usual, own).map(|fault| Remark::Untouched(fault, Some(*tried))),
            );
        }
        for (ignored, pair) in &probed.ignored {
            match self.of_ignored(subject, ignored, pair) {
                Some(finding) => findings.push(finding),
                None => remarks.push(Remark::Untouched(Fault::Ignored(ignored.clone()), None)),
            }
        }
        (findings, remarks)
    }

    /// A tie fails if it takes more than the tolerance of the outputs of some run of seeds. But whoever
    /// names a strategy has said which outputs are used, so then it fails only if its cells do harm.
    fn on_tie(&self, tie: &Tie, cure: &Cure, does_harm: bool) -> Verdict {
        let request = &self.plan().request;
        let is_common = tie.count > 1 && tie.share > request.tolerance();
        if matches!(cure.hashing, Hashing::SmallState { .. }) {
            return if is_common { Verdict::Suspect } else { Verdict::Pass };
        }
        let outputs = match tie.pattern {
            Pattern::Step { positions, .. } => positions as f64 / tie.examined as f64,
            // The outputs only lean the same way.
            Pattern::Correlated { .. } => 0.0,
            _ => 1.0,
        };
        let fails_alone =
            request.strategies.is_empty() && tie.share * outputs > request.tolerance();
        if is_common && (fails_alone || does_harm) { Verdict::Fail } else { Verdict::Suspect }
    }

    /// The first tie of each family that the `usual` seeds have and the user's `own` do not.
    fn untouched(&self, usual: &SeedEvidence, own: &SeedEvidence) -> impl Iterator<Item = Fault> {
        let mut told: Vec<_> = own.ties.iter().map(|(tie, _)| tie.pattern.family()).collect();
        usual.ties.iter().filter_map(move |(tie, cure)| {
            let family = tie.pattern.family();
            let is_new = !told.contains(&family) && self.on_tie(tie, cure, false) != Verdict::Pass;
            told.push(family);
            is_new.then(|| Fault::TiedSeeds(tie.clone(), *cure))
        })
    }

    /// `None` if the user chose keys, and no `pair` of them differs only in what is ignored.
    fn of_ignored(
        &self,
        subject: &Subject,
        ignored: &Ignored,
        pair: &Option<[Vec<u8>; 2]>,
    ) -> Option<Finding> {
        let request = &self.plan().request;
        let (verdict, ignored) = if request.leaves_keys_open() {
            (Verdict::Fail, ignored.clone())
        } else {
            // The count of the keys that collide says how much it matters.
            let whole =
                self.evaluation.collisions.iter().filter(|each| each.found.part == Part::Whole);
            let verdict =
                whole.map(|each| self.on_collisions(each)).fold(Verdict::Suspect, Verdict::max);
            (verdict, Ignored { pair: pair.clone()?, ..ignored.clone() })
        };
        let own = if let KeyChoice::Own(keys) = &request.keys { Some(keys) } else { None };
        let command = Command::probes(subject, request.preset, own);
        Some(Finding { verdict, fault: Fault::Ignored(ignored), cell: None, command })
    }
}

/// The command whose output shows a tie.
fn showing(subject: &Subject, Tie { seeds, pattern, examined, .. }: &Tie) -> Command {
    let (seeds, start) = match *pattern {
        Pattern::IgnoredBits { .. } | Pattern::Negated | Pattern::Equal => (&seeds[..], 0),
        Pattern::Overlap { from } => (&seeds[..], from[0].max(from[1])),
        Pattern::Cycle { start, length } => (&seeds[..1], start + length),
        Pattern::Offset { from, .. } => (&seeds[..], from),
        Pattern::Step { ref run, position, .. } => (&run[..], position),
        Pattern::Correlated { .. } => return Command::outputs(subject, seeds, *examined),
    };
    Command::outputs(subject, seeds, start + SHOWN_OUTPUTS)
}
