"""The toolbox's "Road risk" group and its one setting."""

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithm import ICON_PATH
from .draft_project import DraftProject
from .program import PATH_SETTING
from .screen_layers import ScreenLayers
from .screen_project import ScreenProject
from .treat import Treat


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "roadrisk"

    def name(self) -> str:
        return "Road risk"

    def icon(self) -> QIcon:
        return QIcon(ICON_PATH)

    def load(self) -> bool:
        label = "Path of the roadrisk program (empty: the plugin's own, or else search PATH)"
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        ProcessingConfig.addSetting(Setting(self.name(), PATH_SETTING, label, "", valuetype=Setting.FILE))
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(PATH_SETTING)

    def loadAlgorithms(self) -> None:
        for algorithm in (DraftProject, ScreenLayers, ScreenProject, Treat):
            self.addAlgorithm(algorithm())
