"""Prices countermeasures and chooses a program: `roadrisk treat`."""

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterFile,
    QgsProcessingParameterNumber,
)

from . import program, results
from .algorithm import FolderAlgorithm, Parameters


class Treat(FolderAlgorithm):
    def name(self) -> str:
        return "treat"

    def displayName(self) -> str:
        return "Choose treatments for a budget"

    def shortHelpString(self) -> str:
        return (
            "Prices countermeasures at curves, corridors, intersections and medians, and chooses the "
            "program with the most net benefit. Give the project file, settings and folder of a screening, "
            "and its report gains the program."
        )

    def initAlgorithm(self, _configuration: "Parameters | None" = None) -> None:
        self.add_project_file()
        label = "Budget, dollars (not set: fund all that pays)"
        dollars = QgsProcessingParameterNumber.Type.Double
        self.addParameter(QgsProcessingParameterNumber("BUDGET", label, dollars, optional=True, minValue=0))
        label = "Your own catalog of treatments and prices"
        self.add_advanced(QgsProcessingParameterFile("CATALOGUE", label, extension="toml", optional=True))
        self.add_settings_and_folder("Folder of the screening's results")
        results.declare(self, ["program"])

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        folder, flags = self.folder_and_flags(parameters, context)
        # As a number, no budget would read as a budget of 0.
        if self.parameterAsString(parameters, "BUDGET", context):
            flags.append(f"--budget={self.parameterAsDouble(parameters, 'BUDGET', context):.2f}")
        if catalogue := self.parameterAsFile(parameters, "CATALOGUE", context):
            flags.append(f"--catalogue={catalogue}")
        project = self.parameterAsFile(parameters, "PROJECT", context)
        summary = program.run(["treat", *flags, "--", project], feedback)
        if summary is None:
            return {}
        feedback.pushConsoleInfo(summary)
        return results.load(folder, results.LAYERS if self.has_released_layers else ["program"], context)
