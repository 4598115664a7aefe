module
public import Hcongr.Tactic
