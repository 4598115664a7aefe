(** The tactics [hcongr], [info_hcongr] and [are_equal]. *)

(* Proofs of dependent goals may cite these. They are not imported, so no name changes meaning. *)
From Stdlib Require JMeq Eqdep_dec ProofIrrelevance FunctionalExtensionality.

Declare ML Module "rocq-hcongr.plugin".
