"""Other provers' goals: their terms are read as ours, and our proofs are written as theirs."""
