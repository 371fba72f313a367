"""LLVM: from the generator's text to optimised IR, assembly or an object file."""

from __future__ import annotations

from llvmlite import binding as llvm

from brick.compiler.options import Options
from brick.compiler.runtime import ALLOCATOR

# Twice LLVM's own, since checks make a function look larger than it runs.
INLINE_THRESHOLD = 500


class Backend:
    def __init__(self, options: Options) -> None:
        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        # Strength reduction can replace the last pointer to an array by one that is outside it, where
        # the collector would not know it. Checked loops need their index anyway.
        llvm.set_option("brick", "-disable-lsr")
        self.level = options.level
        self.machine = llvm.Target.from_default_triple().create_target_machine(
            cpu=llvm.get_host_cpu_name() if options.native_cpu else "",
            features=llvm.get_host_cpu_features().flatten() if options.native_cpu else "",
            opt=options.level,
            reloc="pic",
            codemodel="default",
        )
        self.context = llvm.create_context()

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

    def inline_allocation(self, module: llvm.ModuleRef) -> None:
        module.link_in(self.parse(ALLOCATOR))
        manager = llvm.create_new_module_pass_manager()
        manager.add_always_inliner_pass()
        manager.run(module, self.passes())
