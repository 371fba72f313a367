"""LLVM: from the generator's text to optimised IR, assembly or object files."""

from __future__ import annotations

from collections.abc import Collection

from llvmlite import binding as llvm

from brick.compiler.options import Options
from brick.compiler.runtime import FAST_PATHS

# Twice LLVM's own, since checks make a function look larger than it runs.
INLINE_THRESHOLD = 500


class Backend:
    def __init__(self, options: Options) -> None:
        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        # Strength reduction can replace the last pointer to an array by one that is outside it, where
        # the collector would not know it. Checked loops need their index anyway.
        llvm.set_option("brick", "-disable-lsr")
        self.options, self.level = options, options.level
        self.machine = self.machine_at(options.level)
        self.context = llvm.create_context()

    def machine_at(self, level: int) -> llvm.TargetMachine:
        return llvm.Target.from_default_triple().create_target_machine(
            cpu=llvm.get_host_cpu_name() if self.options.native_cpu else "",
            features=llvm.get_host_cpu_features().flatten() if self.options.native_cpu else "",
            opt=level,
            reloc="pic",
            codemodel="default",
        )

    def parse(self, text: str) -> llvm.ModuleRef:
        target = f'target datalayout = "{self.machine.target_data}"\ntarget triple = "{self.machine.triple}"\n'
        module = llvm.parse_assembly(target + text, self.context)
        module.verify()
        return module

    def passes(self) -> llvm.PassBuilder:
        tuning = llvm.create_pipeline_tuning_options(speed_level=self.level)
        tuning.slp_vectorization = self.level > 1
        if self.level > 1:
            tuning.inlining_threshold = INLINE_THRESHOLD
        return llvm.create_pass_builder(self.machine, tuning)

    def optimise(self, module: llvm.ModuleRef) -> None:
        if self.level:
            builder = self.passes()
            builder.getModulePassManager().run(module, builder)

    def inline_fast_paths(self, module: llvm.ModuleRef) -> None:
        module.link_in(self.parse(FAST_PATHS))
        manager = llvm.create_new_module_pass_manager()
        manager.add_always_inliner_pass()
        manager.run(module, self.passes())

    def objects(self, module: llvm.ModuleRef, huge: Collection[str]) -> list[bytes]:
        """Huge functions go in a second file, since only level 0 allocates registers in linear time."""
        if not huge or not self.level:
            return [self.machine.emit_object(module)]
        files = []
        for level, part in ((self.level, module.clone()), (0, module)):
            for symbol in [*part.functions, *part.global_variables]:
                if not symbol.is_declaration:
                    belongs_here = (f"@{symbol.name}" in huge) == (level == 0)
                    symbol.linkage = "external" if belongs_here else "available_externally"
            files.append(self.machine_at(level).emit_object(part))
        return files
