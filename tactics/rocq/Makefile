# Builds and installs the plugin, through the makefile that Rocq generates.

.PHONY: all install uninstall clean

all install uninstall: Makefile.rocq
	$(MAKE) -f Makefile.rocq $@

install: all

clean: Makefile.rocq
	$(MAKE) -f Makefile.rocq cleanall
	rm -f Makefile.rocq Makefile.rocq.conf src/META.rocq-hcongr

Makefile.rocq: _CoqProject
	rocq makefile -f _CoqProject -o $@
