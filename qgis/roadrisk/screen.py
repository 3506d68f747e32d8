"""What both ways of screening share: run `roadrisk screen`, then load the styled results."""

from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProcessingParameterBoolean

from . import program, results
from .algorithm import FolderAlgorithm, Parameters


class Screen(FolderAlgorithm):
    def add_inputs(self) -> None:
        raise NotImplementedError

    def project_file(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> str:
        raise NotImplementedError

    def initAlgorithm(self, _configuration: "Parameters | None" = None) -> None:
        self.add_inputs()
        self.add_settings_and_folder("Folder for the results")
        label = "Replace earlier results even if much data has gone missing"
        self.add_advanced(QgsProcessingParameterBoolean("FORCE", label, defaultValue=False))
        results.declare(self, results.LAYERS)

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        folder, flags = self.folder_and_flags(parameters, context)
        if self.parameterAsBoolean(parameters, "FORCE", context):
            flags.append("--force")
        project = self.project_file(parameters, context, feedback)
        summary = program.run(["screen", *flags, "--", project], feedback)
        if summary is None:
            return {}
        feedback.pushConsoleInfo(summary)
        return {"PROJECT": project, **results.load(folder, results.LAYERS, context)}
