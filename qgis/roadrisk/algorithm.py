"""What the algorithms have in common."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFile,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterString,
)
from qgis.PyQt.QtGui import QIcon

from . import results

Parameters = dict[str, Any]
ICON_PATH = str(Path(__file__).with_name("icon.png"))


class Algorithm(QgsProcessingAlgorithm):
    def createInstance(self) -> Algorithm:
        return type(self)()

    def icon(self) -> QIcon:
        return QIcon(ICON_PATH)

    def add_advanced(self, parameter: QgsProcessingParameterDefinition) -> None:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        self.addParameter(parameter)


class FolderAlgorithm(Algorithm):
    """One that writes into a folder of results."""

    has_released_layers = False

    def prepareAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, _feedback: QgsProcessingFeedback
    ) -> bool:
        """Unlike the rest of a run, this is on the thread that may change the project."""
        self.has_released_layers = results.release(self.folder_and_flags(parameters, context)[0], context)
        return True

    def add_project_file(self) -> None:
        self.addParameter(QgsProcessingParameterFile("PROJECT", "Project file", extension="toml"))

    def add_settings_and_folder(self, folder_label: str) -> None:
        label = "Other settings, one KEY=VALUE a line"
        self.add_advanced(QgsProcessingParameterString("SETTINGS", label, multiLine=True, optional=True))
        self.addParameter(QgsProcessingParameterFolderDestination("OUTPUT", folder_label))

    def folder_and_flags(
        self, parameters: Parameters, context: QgsProcessingContext
    ) -> tuple[Path, list[str]]:
        """The folder for the results, and the program's flags for it and for the settings."""
        folder = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context)).absolute()
        settings = map(str.strip, self.parameterAsString(parameters, "SETTINGS", context).splitlines())
        return folder, [f"--out={folder}", *(f"--set={setting}" for setting in settings if setting)]
