(** The tactics [hcongr], [info_hcongr] and [are_equal]. *)

(* Proofs may cite these. They are not imported, so no name changes its meaning. *)
From Stdlib Require JMeq Eqdep_dec ProofIrrelevance FunctionalExtensionality PropExtensionality Lia.

Declare ML Module "rocq-hcongr.plugin".
