(** The tactics. *)

(** Closes the goal, with the help of some lemmas. With [explains], it also prints why the goal
    holds, and a script that proves it without the plugin. *)
val prove : explains:bool -> Ltac_pretype.closed_glob_constr list -> unit Proofview.tactic

(** Prints whether two terms are equal in the goal's context, and why. *)
val are_equal : EConstr.t -> EConstr.t -> unit Proofview.tactic
