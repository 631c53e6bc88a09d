# make install, make uninstall and make deb. The Makefile includes this file.

PREFIX ?= /usr/local
STRIP ?= strip
DEB_FOLDER ?= $(BUILD)
VERSION := $(shell sed -n 's/^.define VRT_VERSION "\(.*\)"$$/\1/p' vertex_rt/s2bsp.h)

# A path may hold spaces and quotes.
quoted = '$(subst ','\'',$(1))'
settings = $(foreach name,$(1),$(name)=$(call quoted,$($(name))))
INSTALL_SETTINGS = $(call settings,BUILD VERSION MODULES SANITIZE STRIP)

.PHONY: install uninstall deb

install: all

install uninstall:
	@$(INSTALL_SETTINGS) $(call settings,PREFIX DESTDIR) packaging/files $@

deb:
	@tools/install-packages $(BUILD_PACKAGES) dpkg-dev
	@$(REMAKE) all
	@$(INSTALL_SETTINGS) $(call settings,PROGRAM_PACKAGES DEB_FOLDER) packaging/make-deb
